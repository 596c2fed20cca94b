! What Fortran programs do. The command line names the scenes to play.
module problems
  use nag_library
  implicit none
  real(nag_wp), parameter :: big = 1d25

  ! Problem 71 of Hock and Schittkowski. Every matrix has spare rows, which hold -7.
  type :: hs71
    integer :: iter = 0, istate(7) = 0, ifail = 1, iwork(17), iuser(1) = 0, needc(2)
    real(nag_wp) :: a(3, 4) = reshape([1, -7, -7], [3, 4], pad=[1, -7, -7])
    real(nag_wp) :: bl(7) = [1d0, 1d0, 1d0, 1d0, -big, -big, 25d0]
    real(nag_wp) :: bu(7) = [5d0, 5d0, 5d0, 5d0, 20d0, 40d0, big]
    real(nag_wp) :: x(4) = [1, 5, 5, 1], c(2), cjac(5, 4) = -7, clamda(7) = 0, objf, g(4)
    real(nag_wp) :: r(6, 4) = -7, work(192), ruser(1) = 0, rwsav(475), rw(600)
    integer :: iwsav(610), iw(600)
    logical :: lwsav(120)
    character(80) :: cwsav(5)
  end type

contains

  ! iuser(1) asks for something more: 1 a solve of its own, 2 a division by ruser(1), 3 a stop.
  recursive subroutine objfun(mode, n, x, f, g, nstate, iuser, ruser)
    integer :: mode, n, nstate, iuser(*)
    real(nag_wp) :: x(n), f, g(n), ruser(*)
    type(hs71) :: inner

    if (iuser(1) == 1) then
      inner%bl(7) = 30
      call solve('e04uca', inner)
      ruser(1) = inner%objf
    end if
    if (iuser(1) == 2) ruser(1) = 1 / ruser(1)
    if (iuser(1) == 3) mode = -5
    call funobj(mode, n, x, f, g, nstate)
  end subroutine

  subroutine funobj(mode, n, x, f, g, nstate)
    integer :: mode, n, nstate
    real(nag_wp) :: x(n), f, g(n)

    f = x(1) * x(4) * sum(x(:3)) + x(3)
    if (mode > 0) g = [x(4) * (x(1) + sum(x(:3))), x(1) * x(4), x(1) * x(4) + 1, x(1) * sum(x(:3))]
  end subroutine

  subroutine confun(mode, ncnln, n, ldcj, needc, x, c, cjac, nstate, iuser, ruser)
    integer :: mode, ncnln, n, ldcj, needc(ncnln), nstate, iuser(*)
    real(nag_wp) :: x(n), c(ncnln), cjac(ldcj, n), ruser(*)

    call funcon(mode, ncnln, n, ldcj, needc, x, c, cjac, nstate)
  end subroutine

  subroutine funcon(mode, ncnln, n, ldcj, needc, x, c, cjac, nstate)
    integer :: mode, ncnln, n, ldcj, needc(ncnln), nstate
    real(nag_wp) :: x(n), c(ncnln), cjac(5, n)

    if (ldcj /= 5) error stop 'the leading dimension is not the one declared'
    if (needc(1) > 0) c(1) = sum(x**2)
    if (needc(2) > 0) c(2) = product(x)
    if (needc(1) > 0 .and. mode > 0) cjac(1, :) = 2 * x
    if (needc(2) > 0 .and. mode > 0) cjac(2, :) = product(x) / x
  end subroutine

  recursive subroutine solve(name, p, option)
    character(*) :: name
    character(*), optional :: option
    type(hs71) :: p
    integer :: inform, irevcm, mode

    inform = 0
    if (name(6:) == 'a') then
      call e04wbf(name, p%cwsav, 5, p%lwsav, 120, p%iwsav, 610, p%rwsav, 475, inform)
      if (present(option)) call e04uea(option, p%lwsav, p%iwsav, p%rwsav, inform)
    end if
    select case (name)
    case ('e04ucf')
      call e04ucf(4, 1, 2, 3, 5, 6, p%a, p%bl, p%bu, confun, objfun, p%iter, p%istate, p%c, &
                  p%cjac, p%clamda, p%objf, p%g, p%r, p%x, p%iwork, 17, p%work, 185, p%iuser, &
                  p%ruser, p%ifail)
    case ('e04uca')
      call e04uca(4, 1, 2, 3, 5, 6, p%a, p%bl, p%bu, confun, objfun, p%iter, p%istate, p%c, &
                  p%cjac, p%clamda, p%objf, p%g, p%r, p%x, p%iwork, 17, p%work, 185, p%iuser, &
                  p%ruser, p%lwsav, p%iwsav, p%rwsav, p%ifail)
    case ('npsol')
      call npsol(4, 1, 2, 3, 5, 6, p%a, p%bl, p%bu, funcon, funobj, p%ifail, p%iter, p%istate, &
                 p%c, p%cjac, p%clamda, p%objf, p%g, p%r, p%x, p%iwork, 17, p%work, 185)
    case ('e04wdf')
      call e04wcf(p%iw, 600, p%rw, 600, inform)
      if (present(option)) call e04wef(7, p%iw, p%rw, inform)
      call e04wdf(4, 1, 2, 3, 5, 6, p%a, p%bl, p%bu, confun, objfun, p%iter, p%istate, p%c, &
                  p%cjac, p%clamda, p%objf, p%g, p%r, p%x, p%iw, 600, p%rw, 600, p%iuser, &
                  p%ruser, p%ifail)
    case default
      irevcm = 0
      do
        if (name == 'e04uff') then
          call e04uff(irevcm, 4, 1, 2, 3, 5, 6, p%a, p%bl, p%bu, p%iter, p%istate, p%c, p%cjac, &
                      p%clamda, p%objf, p%g, p%r, p%x, p%needc, p%iwork, 17, p%work, 192, p%ifail)
        else
          call e04ufa(irevcm, 4, 1, 2, 3, 5, 6, p%a, p%bl, p%bu, p%iter, p%istate, p%c, p%cjac, &
                      p%clamda, p%objf, p%g, p%r, p%x, p%needc, p%iwork, 17, p%work, 192, &
                      p%cwsav, p%lwsav, p%iwsav, p%rwsav, p%ifail)
        end if
        if (irevcm == 0) exit
        mode = mod(irevcm - 1, 3)
        if (irevcm <= 3) call funobj(mode, 4, p%x, p%objf, p%g, 0)
        if (irevcm > 3) call funcon(mode, 2, 4, 5, p%needc, p%x, p%c, p%cjac, 0)
      end do
    end select
  end subroutine

  subroutine report(label, p)
    character(*) :: label
    type(hs71) :: p

    print '(2a, *(1x, g0))', label, ':', p%ifail, p%iter, p%objf, p%x, p%istate, p%clamda
    if (any(p%cjac(3:, :) /= -7) .or. any(p%r(5:, :) /= -7)) error stop 'a spare row has changed'
  end subroutine

  ! The line x1 + x2 t at t = 0, 1, 2, less ruser.
  subroutine old_line(mode, m, n, ldfj, x, f, fjac, nstate, iuser, ruser)
    integer :: mode, m, n, ldfj, nstate, iuser(*)
    real(nag_wp) :: x(n), f(m), fjac(ldfj, n), ruser(m)

    f = x(1) + x(2) * [0, 1, 2] - ruser
    fjac(:m, 1) = 1
    fjac(:m, 2) = [0, 1, 2]
  end subroutine

  subroutine line(mode, m, n, ldfj, needfi, x, f, fjac, nstate, iuser, ruser)
    integer :: mode, m, n, ldfj, needfi, nstate, iuser(*)
    real(nag_wp) :: x(n), f(m), fjac(ldfj, n), ruser(m)

    call old_line(mode, m, n, ldfj, x, f, fjac, nstate, iuser, ruser)
  end subroutine

  subroutine fit(name)
    character(*) :: name
    type(hs71) :: p
    real(nag_wp) :: y(3) = [1, 2, 6], zeros(3) = 0, f(3), fjac(4, 2), free(2) = big
    integer, parameter :: lwork = 55

    fjac = 0
    p%ifail = 0
    select case (name)
    case ('e04usf')
      call e04usf(3, 2, 0, 0, 1, 1, 4, 6, p%a, -free, free, y, e04udm, line, p%iter, p%istate, &
                  p%c, p%cjac, f, fjac, p%clamda, p%objf, p%r, p%x, p%iwork, 6, p%work, lwork, &
                  p%iuser, zeros, p%ifail)
    case ('e04usa')
      call e04wbf('E04USA', p%cwsav, 1, p%lwsav, 120, p%iwsav, 610, p%rwsav, 475, p%ifail)
      call e04usa(3, 2, 0, 0, 1, 1, 4, 6, p%a, -free, free, y, e04udm, line, p%iter, p%istate, &
                  p%c, p%cjac, f, fjac, p%clamda, p%objf, p%r, p%x, p%iwork, 6, p%work, lwork, &
                  p%iuser, zeros, p%lwsav, p%iwsav, p%rwsav, p%ifail)
    case ('e04unf')
      call e04unf(3, 2, 0, 0, 1, 1, 4, 6, p%a, -free, free, y, e04udm, old_line, p%iter, &
                  p%istate, p%c, p%cjac, f, fjac, p%clamda, p%objf, p%r, p%x, p%iwork, 6, p%work, &
                  lwork, p%iuser, zeros, p%ifail)
    case ('e04upf')
      call e04upf(3, 2, 0, 0, 1, 1, 4, 6, p%a, -free, free, e04udm, old_line, p%iter, p%istate, &
                  p%c, p%cjac, f, fjac, p%clamda, p%objf, p%r, p%x, p%iwork, 6, p%work, lwork, &
                  p%iuser, y, p%ifail)
    end select
    print '(2a, *(1x, g0))', name, ':', p%objf, p%x(:2), fjac
  end subroutine

end module

program habits
  use problems
  implicit none
  character(20) :: scene
  character(*), parameter :: fact = '(*(g0, 1x))'

  call get_command_argument(1, scene)
  select case (scene)
  case ('solve')
    call every_solver
    call restarts
    call threads_and_nesting
  case ('units')
    call options_files
    call printing
  case ('fail')
    call failures
  case ('trap')
    call trap
  end select
  stop

contains

  subroutine every_solver
    character(6), parameter :: names(*) = ['e04ucf', 'e04uca', 'e04uff', 'e04ufa', 'e04wdf', 'npsol ']
    character(6), parameter :: fits(*) = ['e04usf', 'e04usa', 'e04unf', 'e04upf']
    type(hs71) :: p, fresh
    integer :: k, whole
    real(nag_wp) :: weight

    print fact, 'eps:', x02ajf()
    do k = 1, size(names)
      p = fresh
      call solve(trim(names(k)), p)
      call report(trim(names(k)), p)
    end do
    do k = 1, size(fits)
      call fit(fits(k))
    end do
    p%ifail = 0
    call e04wcf(p%iw, 600, p%rw, 600, p%ifail)
    call e04wgf('Major Iterations Limit', 12, p%iw, p%rw, p%ifail)
    call e04whf('Elastic Weight', 2.5d0, p%iw, p%rw, p%ifail)
    call e04wkf('Major Iterations Limit', whole, p%iw, p%rw, p%ifail)
    call e04wlf('Elastic Weight', weight, p%iw, p%rw, p%ifail)
    print fact, 'read back:', whole, weight
  end subroutine

  subroutine restarts
    type(hs71) :: p

    call solve('e04uca', p, 'Hessian = Yes')
    print fact, 'r:', p%r(:4, :)
    call solve('e04uca', p, 'Warm Start')
    call report('warm', p)
  end subroutine

  subroutine threads_and_nesting
    integer, parameter :: count = 24
    type(hs71) :: serial(count), parallel(count), p
    integer :: k

    serial%bl(7) = [(25 + k / 4d0, k=1, count)]
    parallel = serial
    !$omp parallel do num_threads(4) schedule(static, 1)
    do k = 1, count
      call solve(merge('e04uca', 'e04ufa', k > count / 2), parallel(k))
    end do
    do k = 1, count
      call solve('e04uca', serial(k))
    end do
    print fact, 'serial:', serial%objf
    print fact, 'parallel:', parallel%objf
    p%iuser = 1
    call solve('e04uca', p)
    call report('outer', p)
    print fact, 'inner:', p%ruser, serial(20)%objf
  end subroutine

  subroutine options_files
    type(hs71) :: p, fresh
    integer :: unit, inform, number

    open (7, file='limits.opt')
    call e04udf(7, inform)
    read (7, *) number
    call solve('e04ucf', p)
    print fact, 'opened:', inform, number, p%iter
    call e04udf(7, inform)
    print fact, 'exhausted:', inform

    rewind (7)
    p = fresh
    call solve('e04wdf', p, 'from unit 7')
    print fact, 'e04wef:', p%iter

    open (newunit=unit, file='utf16.opt')
    call npfile(unit, inform)
    p = fresh
    call solve('npsol', p)
    print fact, 'npfile:', inform, p%ifail, p%iter

    call e04udf(5, inform)
    read (*, *) number
    p = fresh
    call solve('e04ucf', p)
    print fact, 'standard input:', inform, number, p%iter

    call e04udf(31, inform)
    print fact, 'never opened:', inform
    call e04udf(32, inform)
    print fact, 'fort.32:', inform
    call e04uef('Stop Limit = 1')
  end subroutine

  subroutine printing
    type(hs71) :: p, fresh
    integer :: ifail, unit
    character(20) :: text

    call e04uef('Defaults')
    print *, 'first of ours'
    call e04uef('Step Limit = 2.0')
    print *, 'second of ours'

    open (11, file='log.txt')
    call x04abf(1, 11)
    call x04abf(0, unit)
    write (11, *) 'before'
    call solve('e04ucf', p)
    write (11, *) 'after', unit

    ifail = 0
    call x04acf(12, 'old.txt   ', 1, ifail)
    write (12, '(a)') 'written'
    call x04adf(12, ifail)
    call x04acf(12, 'old.txt', 2, ifail)
    write (12, '(a)') 'appended'
    call x04adf(12, ifail)
    call x04acf(12, 'old.txt', 0, ifail)
    read (12, *) text
    ifail = -1
    call x04acf(13, 'absent.txt', 0, ifail)
    print fact, 'x04acf:', trim(text), ifail

    call x04abf(1, 12)
    p = fresh
    p%ifail = -1
    call solve('e04ucf', p)
    print fact, 'unwritable:', p%ifail
  end subroutine

  subroutine failures
    integer, parameter :: on_entry(*) = [1, -1, 21845, 0]
    type(hs71) :: p, fresh
    integer :: k

    p%iuser = 3
    call solve('e04uca', p)
    print fact, 'stopped:', p%ifail
    open (11, file='unflushed.txt')
    write (11, '(a)') 'kept'
    do k = 1, size(on_entry)
      p = fresh
      p%ifail = on_entry(k)
      call solve('e04uca', p, 'Major Iteration Limit = 1')
      print '(a, i0, a, i0)', 'entered with ', on_entry(k), ': ', p%ifail
    end do
  end subroutine

  subroutine trap
    type(hs71) :: p

    p%iuser = 2
    call solve('e04uca', p)
  end subroutine

end program
