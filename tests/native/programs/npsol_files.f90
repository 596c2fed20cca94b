! NPSOL with its default files, and with options from the unit that the command line names.
program npsol_files
  implicit none
  double precision :: x(1) = 0, none(1), clamda(1), f, g(1), r(1), w(20)
  integer :: unit, inform, iter, istate(1), iw(3)
  character(9) :: word
  external funobj

  call get_command_argument(1, word)
  read (word, *) unit
  open (unit, file='options', status='old')
  call npfile(unit, inform)
  close (unit)
  print *, 'npfile:', inform
  call npsol(1, 0, 0, 1, 1, 1, none, [-9d0], [9d0], funobj, funobj, inform, iter, istate, none, &
             none, clamda, f, g, r, x, iw, 3, w, 20)
  print *, 'npsol:', inform, x
end program

subroutine funobj(mode, n, x, f, g, nstate)
  double precision :: x(n), f, g(n)

  f = (x(1) - 3)**2
  g = 2 * (x - 3)
end subroutine
