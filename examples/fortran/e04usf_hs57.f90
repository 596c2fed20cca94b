! Fit a decay curve with E04USF: problem 57 of Hock and Schittkowski.
!
!     gfortran e04usf_hs57.f90 $(naglike flags) -o hs57 && ./hs57
!
! The model is x1 + (0.49 - x1) exp(-x2 (t - 8)). The times reach it through ruser.
program hs57
  use nag_library, only: e04usf, nag_wp
  implicit none
  integer, parameter :: m = 44, n = 2, nclin = 1, ncnln = 1, total = n + nclin + ncnln
  real(nag_wp) :: times(m) = [ &
    8, 8, 10, 10, 10, 10, 12, 12, 12, 12, 14, 14, 14, 16, 16, 16, 18, 18, 20, 20, 20, 22, &
    22, 22, 24, 24, 24, 26, 26, 26, 28, 28, 30, 30, 30, 32, 32, 34, 36, 36, 38, 38, 40, 42]
  real(nag_wp) :: observed(m) = [ &
    49, 49, 48, 47, 48, 47, 46, 46, 45, 43, 45, 43, 43, 44, 43, 43, 46, 45, 42, 42, 43, 41, &
    41, 40, 42, 40, 40, 41, 40, 41, 41, 40, 40, 40, 38, 41, 40, 40, 41, 38, 40, 40, 39, 39 &
    ] / 100.0_nag_wp
  real(nag_wp) :: a(nclin, n) = 1, x(n) = [0.4_nag_wp, 0.0_nag_wp]
  real(nag_wp) :: bl(total) = [0.4_nag_wp, -4.0_nag_wp, 1.0_nag_wp, 0.0_nag_wp], bu(total) = 1d25
  real(nag_wp) :: c(ncnln), cjac(ncnln, n) = 0, f(m), fjac(m, n) = 0, clamda(total), r(n, n), objf
  real(nag_wp), allocatable :: work(:)
  integer, allocatable :: iwork(:)
  integer :: iter, ifail, istate(total), iuser(1), lengths(2)
  external :: model, constraint

  ! With one element each, the workspace arrays are given the lengths that they need.
  allocate (iwork(1), work(1))
  call solve(1)
  lengths = [iwork(1), nint(work(1))]
  deallocate (iwork, work)
  allocate (iwork(lengths(1)), work(lengths(2)))
  call solve(0)
  print '(/a, i3/a, f16.12/a, 2f16.12)', ' iterations', iter, ' objective', objf, ' x', x

contains

  subroutine solve(on_failure)
    integer, intent(in) :: on_failure

    ifail = on_failure
    call e04usf(m, n, nclin, ncnln, nclin, ncnln, m, n, a, bl, bu, observed, constraint, model, &
                iter, istate, c, cjac, f, fjac, clamda, objf, r, x, iwork, size(iwork), work, &
                size(work), iuser, times, ifail)
  end subroutine

end program

subroutine model(mode, m, n, ldfj, needfi, x, f, fjac, nstate, iuser, times)
  use nag_library, only: nag_wp
  implicit none
  integer :: mode, m, n, ldfj, needfi, nstate, iuser(*)
  real(nag_wp) :: x(n), f(m), fjac(ldfj, n), times(m), decay(m)

  decay = exp(-x(2) * (times - 8))
  f = x(1) + (0.49_nag_wp - x(1)) * decay
  if (mode == 0) return
  fjac(:m, 1) = 1 - decay
  fjac(:m, 2) = (x(1) - 0.49_nag_wp) * (times - 8) * decay
end subroutine

subroutine constraint(mode, ncnln, n, ldcj, needc, x, c, cjac, nstate, iuser, ruser)
  use nag_library, only: nag_wp
  implicit none
  integer :: mode, ncnln, n, ldcj, needc(ncnln), nstate, iuser(*)
  real(nag_wp) :: x(n), c(ncnln), cjac(ldcj, n), ruser(*)

  c(1) = (0.49_nag_wp - x(1)) * x(2) - 0.09_nag_wp
  cjac(1, :) = [-x(2), 0.49_nag_wp - x(1)]
end subroutine
