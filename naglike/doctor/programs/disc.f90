program disc
  use nag_library, only: e04ucf, nag_wp
  implicit none
  external :: confun, objfun
  integer :: iter, istate(3), iwork(8), iuser(1), ifail = 0
  real(nag_wp) :: a(1), bl(3) = -9, bu(3) = [9, 9, 1], x(2) = 0, cjac(2) = 0
  real(nag_wp) :: c(1), clamda(3), objf, objgrd(2), r(4), work(100), ruser(1)

  call e04ucf(2, 0, 1, 1, 1, 2, a, bl, bu, confun, objfun, iter, istate, c, cjac, clamda, objf, &
              objgrd, r, x, iwork, 8, work, 100, iuser, ruser, ifail)
  print '(a, 2f12.9)', 'x =', x
end program

subroutine objfun(mode, n, x, objf, objgrd, nstate, iuser, ruser)
  implicit none
  integer :: mode, n, nstate, iuser(*)
  double precision :: x(n), objf, objgrd(n), ruser(*)

  objf = sum((x - [3, 4])**2)
  objgrd = 2 * (x - [3, 4])
end subroutine

subroutine confun(mode, ncnln, n, ldcj, needc, x, c, cjac, nstate, iuser, ruser)
  implicit none
  integer :: mode, ncnln, n, ldcj, needc(ncnln), nstate, iuser(*)
  double precision :: x(n), c(ncnln), cjac(ldcj, n), ruser(*)

  c(1) = sum(x**2)
  cjac(1, :) = 2 * x
end subroutine
