! Bard's fit and Powell's quartic by each easy routine. It has a FUNCT1, but no LSFUN1.
module functions
  use nag_library, only: nag_wp
  implicit none
contains
  subroutine residuals(m, n, xc, fvec, calls, y)
    integer :: m, n, calls(*), i
    real(nag_wp) :: xc(n), fvec(m), y(*)
    fvec = [(xc(1) + i / (xc(2) * (16 - i) + xc(3) * min(i, 16 - i)) - y(i), i = 1, m)]
    calls(1) = calls(1) + 1
  end subroutine

  subroutine with_jacobian(m, n, xc, fvec, fjac, ldfjac, calls, y)
    integer :: m, n, ldfjac, calls(*), i
    real(nag_wp) :: xc(n), fvec(m), fjac(ldfjac, n), y(*)
    call residuals(m, n, xc, fvec, calls, y)
    do i = 1, m
      fjac(i, 1) = 1
      fjac(i, 2:) = -i * [16 - i, min(i, 16 - i)] / (xc(2) * (16 - i) + xc(3) * min(i, 16 - i))**2
    end do
  end subroutine

  subroutine quartic(n, xc, fc, iuser, last)
    integer :: n, iuser(*)
    real(nag_wp) :: xc(n), fc, last(n)
    external :: funct1
    call funct1(n, xc, fc)
    last = xc
  end subroutine

  subroutine with_gradient(n, xc, fc, gc, iuser, last)
    integer :: n, iuser(*)
    real(nag_wp) :: xc(n), fc, gc(n), last(n), p, q, r, s
    call quartic(n, xc, fc, iuser, last)
    p = 2 * (xc(1) + 10 * xc(2))
    q = 10 * (xc(3) - xc(4))
    r = 4 * (xc(2) - 2 * xc(3))**3
    s = 40 * (xc(1) - xc(4))**3
    gc = [p + s, 10 * p + r, q - 2 * r, -q - s]
  end subroutine
end module

subroutine funct1(n, xc, fc)
  integer :: n
  double precision :: xc(n), fc
  fc = (xc(1) + 10 * xc(2))**2 + 5 * (xc(3) - xc(4))**2 + (xc(2) - 2 * xc(3))**4 &
    + 10 * (xc(1) - xc(4))**4
end subroutine

program easy
  use nag_library
  use functions
  implicit none
  character(*), parameter :: line = '(a, *(es26.17))'
  real(nag_wp) :: y(15) = [14, 18, 22, 25, 29, 32, 35, 39, 37, 58, 73, 96, 134, 210, 439] / 1d2
  real(nag_wp) :: x(4), bl(4), bu(4), f, g(4), w(177), cj(3), last(4)
  integer :: iw(6), calls(1), ifail

  call begin_fit
  call e04fyf(15, 3, residuals, x, f, w, 168, calls, y, ifail)
  print line, 'e04fyf:', dble(calls), x(:3), f, w(97:108)
  call begin_fit
  call e04gyf(15, 3, with_jacobian, x, f, w, 177, calls, y, ifail)
  print line, 'e04gyf:', dble(calls), x(:3), f, w(106:117)
  call begin_fit
  call e04gzf(15, 3, with_jacobian, x, f, w, 177, calls, y, ifail)
  print line, 'e04gzf:', dble(calls), x(:3), f, w(106:117)
  call e04ycf(-1, 15, 3, f, w(106), w(109), 3, cj, w, ifail)
  print line, 'e04ycf:', w(109:117)

  call begin_minimum
  call e04jyf(4, 0, quartic, bl, bu, x, f, iw, 6, w, 54, calls, last, ifail)
  print line, 'e04jyf:', x, f, dble(iw(:5)), last
  call begin_minimum
  call e04jaf(4, 0, bl, bu, x, f, iw, 6, w, 54, ifail)
  print line, 'e04jaf:', x, f, dble(iw(:5)), x
  call begin_minimum
  call e04kyf(4, 0, with_gradient, bl, bu, x, f, g, iw, 6, w, 46, calls, last, ifail)
  print line, 'e04kyf:', x, f, dble(iw(:5)), last, g
  call begin_minimum
  call e04kzf(4, 0, with_gradient, bl, bu, x, f, g, iw, 6, w, 44, calls, last, ifail)
  print line, 'e04kzf:', x, f, dble(iw(:5)), last, g

  ifail = -1
  call e04fdf(15, 3, x, f, iw, 1, w, 168, ifail)
  print line, 'e04fdf:', dble(ifail)
contains
  subroutine begin_fit
    x(:3) = [0.5d0, 1d0, 1.5d0]
    calls = 0
    ifail = 0
  end subroutine

  subroutine begin_minimum
    x = [3, -1, 0, 1]
    bl = [1d0, -2d0, -1d6, 1d0]
    bu = [3d0, 0d0, 1d6, 3d0]
  end subroutine
end program
