! A fit whose model raises its host's error, and NPSOL on 10 x - log x from 1.
module models
  use nag_library
  implicit none
  integer :: countdown = 0, ifail
  real(nag_wp) :: x(1)

contains

  subroutine model(mode, m, n, ldfj, needfi, point, f, fjac, nstate, iuser, ruser)
    integer :: mode, m, n, ldfj, needfi, nstate, iuser(*)
    real(nag_wp) :: point(n), f(m), fjac(ldfj, n), ruser(*)

    countdown = countdown - 1
    if (countdown == 0) call raise_error()
    f = exp(point(1))
    fjac(:, 1) = f
  end subroutine

  subroutine fit()
    integer :: iter, istate(1), iwork(3), iuser(1)
    real(nag_wp) :: none(1), f(2), fjac(2), clamda(1), objf, r(1), work(28)

    x = 0
    fjac = 0
    ifail = -1
    call e04usf(2, 1, 0, 0, 1, 1, 2, 1, none, [-9d0], [9d0], [1d0, 3d0], e04udm, model, iter, istate, &
                none, none, f, fjac, clamda, objf, r, x, iwork, 3, work, 28, iuser, none, ifail)
  end subroutine

  subroutine funobj(mode, n, point, f, g, nstate)
    integer :: mode, n, nstate
    real(nag_wp) :: point(n), f, g(n)

    if (point(1) <= 0) then
      mode = -1
    else
      f = 10 * point(1) - log(point(1))
      g = 10 - 1 / point
    end if
  end subroutine
end module

program jumps
  use models
  implicit none
  character(*), parameter :: fact = '(a, *(1x, g0))'
  integer, external :: is_left
  integer :: left, iter, istate(1), iw(3)
  real(nag_wp) :: none(1), clamda(1), f, g(1), r(1), w(20)

  countdown = 4
  left = is_left(fit)
  call fit()
  print fact, 'fit:', left, ifail, x

  x = 1
  call npsol(1, 0, 0, 1, 1, 1, none, [-1d20], [1d20], e04udm, funobj, ifail, iter, istate, none, &
             none, clamda, f, g, r, x, iw, 3, w, 20)
  print fact, 'npsol:', ifail, x
end program
