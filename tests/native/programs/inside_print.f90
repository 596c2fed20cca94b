! Solves within the list of a PRINT statement, which holds unit 6 meanwhile.
module parabola
  use nag_library
  implicit none

contains

  ! Its gradient is 10% out.
  subroutine objfun(mode, n, x, f, g, nstate, iuser, ruser)
    integer :: mode, n, nstate, iuser(*)
    real(nag_wp) :: x(n), f, g(n), ruser(*)

    f = (x(1) - 3)**2
    g = 2.2d0 * (x(1) - 3)
  end subroutine

  function best(option)
    character(*) :: option
    real(nag_wp) :: best(2), x(1), none(1), clamda(1), f, g(1), r(1), work(20), rwsav(475)
    integer :: ifail, iter, istate(1), iwork(3), iwsav(610)
    logical :: lwsav(120)
    character(80) :: cwsav(1)

    x = 0
    ifail = 0
    call e04wbf('E04UCA', cwsav, 1, lwsav, 120, iwsav, 610, rwsav, 475, ifail)
    call e04uea(option, lwsav, iwsav, rwsav, ifail)
    ifail = -1
    call e04uca(1, 0, 0, 1, 1, 1, none, [-9d0], [9d0], e04udm, objfun, iter, istate, none, none, &
                clamda, f, g, r, x, iwork, 3, work, 20, 0, 0d0, lwsav, iwsav, rwsav, ifail)
    best = [dble(ifail), x(1)]
  end function
end module

program inside_print
  use parabola
  character(40) :: option

  call get_command_argument(1, option)
  print *, 'best:', best(option)
end program
