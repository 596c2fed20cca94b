! A program that has its own E04NFU, for the Hessian 2, and no use for h.
program own_qphess
  implicit none
  double precision :: x(1), ax(1), clamda(1), obj, work(9)
  integer :: istate(1), iter, ifail, iwork(5)
  external :: e04nfu

  x = 0; ifail = -1
  call e04nff(1, 0, [0d0], 1, [-9d0], [9d0], [-4d0], [1d0], 1, e04nfu, istate, x, iter, obj, ax, &
      clamda, iwork, 5, work, 9, ifail)
  print '(a, i3, f10.5)', 'own:', ifail, x
end program

subroutine e04nfu(n, jthcol, h, ldh, x, hx)
  integer :: n, jthcol, ldh
  double precision :: h(ldh, *), x(n), hx(n)
  hx = 2 * x
end subroutine
