! Callbacks that reach the solver's arrays as old code does. Each line of input names a habit.
module shared
  implicit none
  integer, parameter :: n = 3, ncnln = 2, m = 4, ld = 40, total = n + ncnln
  character(20) :: habit
  double precision :: x(ld), c(ld), cjac(ld, n), g(ld), f(ld), fjac(ld, n)
  integer :: calls(0:2) = 0, strangers = 0, lost = 0

contains

  ! The nearest point to (1, 2, 3) with x1 + 2 x3 <= 3 and x2^2 <= 1. It is (0.2, 1, 1.4).
  subroutine funcon(mode, rows, columns, ldj, needc, point, values, jacobian, nstate)
    integer :: mode, rows, columns, ldj, needc(ldj), nstate
    double precision :: point(*), values(*), jacobian(ldj, *)

    calls(mode) = calls(mode) + 1
    if (habit == 'padding') then
      if (any(needc(rows + 1:) /= 0)) strangers = strangers + 1
      point(n + 1:ld) = 7
      values(:ldj) = 7
      jacobian(:, :n) = 7
    end if
    if (habit == 'arguments' .or. habit == 'padding') then
      values(:2) = [point(1) + 2 * point(3), point(2)**2]
      jacobian(:2, :n) = reshape([1d0, 0d0, 0d0, 2 * point(2), 2d0, 0d0], [2, n])
      return
    end if

    if (ldj /= ld .or. loc(point) /= loc(x) .or. loc(values) /= loc(c)) strangers = strangers + 1
    if (loc(jacobian) /= loc(cjac)) strangers = strangers + 1
    if (habit == 'constants' .or. habit == 'preloaded') then
      if (habit == 'constants' .and. nstate == 1) cjac(1, [1, 3]) = [1, 2]
      if (any(cjac(1, :) /= [1, 0, 2]) .or. any(cjac(2, [1, 3]) /= 0)) lost = lost + 1
      c(:2) = [dot_product(cjac(1, :), x(:n)), x(2)**2]
      cjac(2, 2) = 2 * x(2)
      return
    end if
    c(:2) = [x(1) + 2 * x(3), x(2)**2]
    if (habit /= 'unset') cjac(:2, :) = reshape([1d0, 0d0, 0d0, 2 * x(2), 2d0, 0d0], [2, n])
    if (habit == 'unset') cjac(1, 1) = 1
    if (habit == 'all in confun') call fill_objective(x, g, f, fjac)
  end subroutine

  subroutine fill_objective(point, gradient, model, jacobian)
    double precision :: point(n), gradient(ld), model(ld), jacobian(ld, n)
    integer :: j

    if (habit == 'padding') then
      gradient = 7
      model = 7
      jacobian = 7
    end if
    model(:m) = [point, 0d0]
    if (habit == 'unset') return
    gradient(:n) = point - [1, 2, 3]
    jacobian(:m, :) = 0
    forall (j=1:n) jacobian(j, j) = 1
  end subroutine

  subroutine funobj(mode, columns, point, objf, gradient, nstate)
    integer :: mode, columns, nstate
    double precision :: point(n), objf, gradient(*)

    objf = sum((point - [1, 2, 3])**2) / 2
    if (habit == 'arguments' .or. habit == 'padding') then
      call fill_objective(point, gradient, f, fjac)
    else if (habit /= 'all in confun') then
      call fill_objective(x, g, f, fjac)
    end if
  end subroutine

  subroutine model(mode, terms, columns, ldfj, needfi, point, values, jacobian, nstate)
    integer :: mode, terms, columns, ldfj, needfi, nstate
    double precision :: point(n), values(*), jacobian(ldfj, *)

    if (habit == 'arguments' .or. habit == 'padding') then
      call fill_objective(point, g, values, jacobian)
    else if (habit /= 'all in confun') then
      call fill_objective(x, g, f, fjac)
    end if
  end subroutine
end module

program own_arrays
  use shared
  implicit none
  double precision :: bl(total) = -1d20, bu(total) = [1d20, 1d20, 1d20, 3d0, 1d0]
  double precision :: y(m) = [1, 2, 3, 0], a(1), clamda(total), r(n, n), work(600), objf
  integer :: istate(total), iwork(600), iter, ifail

  call npoptn('Nolist')
  call npoptn('Print Level = 0')
  call e04urf('Nolist')
  call e04urf('Print Level = 0')
  call e04wcf(iwork, 600, work, 600, ifail)
  do
    read (*, '(a)', iostat=ifail) habit
    if (ifail /= 0) exit
    call begin
    call npsol(n, 0, ncnln, 1, ld, n, a, bl, bu, funcon, funobj, ifail, iter, istate, c, cjac, &
               clamda, objf, g, r, x, iwork, 600, work, 600)
    call report('npsol')
    call begin
    call e04usf(m, n, 0, ncnln, 1, ld, ld, n, a, bl, bu, y, funcon, model, iter, istate, c, cjac, &
                f, fjac, clamda, objf, r, x, iwork, 600, work, 600, 0, 0d0, ifail)
    call report('e04usf')
    call begin
    call e04wdf(n, 0, ncnln, 1, ld, n, a, bl, bu, funcon, funobj, iter, istate, c, cjac, clamda, &
                objf, g, r, x, iwork, 600, work, 600, 0, 0d0, ifail)
    call report('e04wdf')
  end do

contains

  subroutine begin
    x(:n) = [0.5d0, 3d0, 0.25d0]
    cjac = 0
    fjac = 0
    if (habit == 'preloaded') cjac(1, :) = [1, 0, 2]
    calls = 0
    strangers = 0
    lost = 0
    ifail = 1
  end subroutine

  subroutine report(name)
    character(*) :: name
    character(*), parameter :: fact = '(a, *(1x, g0))'

    print fact, name // ' ' // trim(habit) // ':', ifail, x(:n), cjac(:2, :), strangers, lost
    print fact, name // ' ' // trim(habit) // ' calls:', calls
    print fact, name // ' ' // trim(habit) // ' ends:', c(ld), cjac(ld, n), g(ld), f(ld), fjac(ld, n)
  end subroutine
end program
