! The root finders, on the tridiagonal system (3 - 2 x(i)) x(i) - x(i-1) - 2 x(i+1) + 1 = 0.
module equations
  use nag_library, only: nag_wp, c05nbf, c05qbf, c05qcf
  implicit none
  integer, parameter :: n = 9
  real(nag_wp) :: x(n), fvec(n), watched(n)
  integer :: monitored = 0

contains

  ! It reaches x and fvec only through the module.
  subroutine old_fcn(count, point, values, iflag)
    integer :: count, iflag
    real(nag_wp) :: point(*), values(*)

    fvec = (3 - 2 * x) * x - eoshift(x, -1) - 2 * eoshift(x, 1) + 1
  end subroutine

  ! iuser(1) counts down to a stop.
  subroutine fcn(count, point, values, iuser, ruser, iflag)
    integer :: count, iuser(*), iflag
    real(nag_wp) :: point(count), values(count), ruser(*)

    if (iflag == 0) then
      monitored = monitored + 1
      watched = values
      return
    end if
    values = (3 - 2 * point) * point - eoshift(point, -1) - 2 * eoshift(point, 1) + ruser(1)
    iuser(1) = iuser(1) - 1
    if (iuser(1) == 0) iflag = -3
  end subroutine
end module

program roots
  use equations
  implicit none
  character(*), parameter :: fact = '(a, *(1x, g0))'
  integer, parameter :: lwa = n * (3 * n + 13) / 2
  real(nag_wp) :: xtol = 1d-8, ruser(1) = 1, wa(lwa), diag(n) = 0, fjac(n, n), qtf(n)
  real(nag_wp) :: r(n * (n + 1) / 2)
  integer :: ifail, iuser(1), nfev

  call begin(0)
  call c05qbf(fcn, n, x, fvec, xtol, iuser, ruser, ifail)
  print fact, 'c05qbf:', ifail, x, fvec
  call begin(0)
  call c05nbf(old_fcn, n, x, fvec, xtol, wa, lwa, ifail)
  print fact, 'c05nbf:', ifail, x, fvec
  call begin(0)
  call c05qcf(fcn, n, x, fvec, xtol, 2000, 1, 1, 0d0, 1, diag, 100d0, 2, nfev, fjac, r, qtf, &
              iuser, ruser, ifail)
  print fact, 'c05qcf:', ifail, x, fvec
  print fact, 'expert:', nfev, diag, fjac, r, qtf
  print fact, 'monitored:', monitored, watched

  call begin(4)
  call c05qbf(fcn, n, x, fvec, xtol, iuser, ruser, ifail)
  print fact, 'stopped:', ifail, x
  call begin(0)
  call c05nbf(old_fcn, n, x, fvec, xtol, wa, lwa - 1, ifail)
  call begin(0)
  call c05qbf(fcn, 0, x, fvec, xtol, iuser, ruser, ifail)
  call begin(0)
  call c05qbf(fcn, n, x, fvec, -xtol, iuser, ruser, ifail)

contains

  subroutine begin(evaluations)
    integer :: evaluations

    x = -1
    iuser = evaluations
    ifail = -1
  end subroutine
end program
