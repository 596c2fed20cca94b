! What programs take from NAG's library besides its solvers: BLAS, LAPACK and the machine constants.
module equations
  use nag_library, only: nag_wp, dnrm2
  implicit none

contains

  subroutine fcn(n, x, fvec, iuser, ruser, iflag)
    integer :: n, iuser(*), iflag
    real(nag_wp) :: x(n), fvec(n), ruser(*)

    fvec = [dnrm2(n, x, 1) - 5, x(2) - x(1) - 1]
  end subroutine
end module

program free
  use equations, only: fcn
  use nag_library
  implicit none
  character(*), parameter :: fact = '(a, *(1x, g0))'
  real(nag_wp) :: a(2, 2), b(2), c(2, 2), x(2), fvec(2), values(2), work(64), ruser(1)
  integer :: pivots(2), info, iuser(1), ifail

  a = reshape([2, 1, 1, 2], [2, 2])
  print fact, 'ddot:', ddot(2, a(1, 2), 1, a, 1), idamax(2, a(1, 2), 1)
  call dgemm('No transpose', 'T', 2, 2, 2, 1d0, a, 2, a, 2, 0d0, c, 2)
  print fact, 'dgemm:', c
  call dsyev('N', 'U', 2, c, 2, values, work, 64, info)
  print fact, 'dsyev:', info, values
  b = [4, 5]
  call dgesv(2, 1, a, 2, pivots, b, 2, info)
  print fact, 'dgesv:', info, b

  x = 1
  ifail = 0
  call c05qbf(fcn, 2, x, fvec, sqrt(x02ajf()), iuser, ruser, ifail)
  print fact, 'root:', x

  print fact, 'reals:', x02ajf() / epsilon(x), x02akf() / tiny(x), x02alf() / huge(x), &
    x02amf() / dlamch('Safe minimum')
  print fact, 'integers:', x02bbf(0d0) - huge(0), x02bef() - precision(x), x02bhf() - radix(x), &
    x02bjf() - digits(x), x02bkf() - minexponent(x), x02blf() - maxexponent(x)
end program
