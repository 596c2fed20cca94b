! Minimise |x - (2, 1)|^2 / 2 - 2.5, or else -2 x1 - x2, with x >= 0 and x1 + x2 <= 1.5.
program quadratic
  use nag_library, only: e04mff, e04mhf, e04nff, e04nhf, e04nfu, e04nfa, e54nfu, e04wbf, &
      e04nca, e04naf, e04nan, e04mbf, nag_wp
  implicit none
  real(nag_wp) :: a(2, 2), bl(3), bu(3), cvec(2), h(3, 2), m(2, 2), b(2), x(2), ax(1), clamda(3)
  real(nag_wp) :: obj, work(99), rwsav(475), ruser(1), featol(3), one(1, 1)
  integer :: istate(3), kx(2), iter, ifail, iwork(7), iwsav(610)
  logical :: lwsav(120)
  character(80) :: cwsav(1)
  external :: scaled, wrapped, older

  a = 1; bl = [0d0, 0d0, -1d20]; bu = [1d20, 1d20, 1.5d0]; cvec = [-2, -1]; featol = 1d-8
  h = reshape([1, 77, 77, 0, 1, 77], [3, 2]); one = 1; ruser = 1
  call e04mhf('Nolist'); call e04mhf('Print Level = 0')
  call e04nhf('Nolist'); call e04nhf('Print Level = 1')

  call start
  call e04mff(2, 1, a, 2, bl, bu, cvec, istate, x, iter, obj, ax, clamda, iwork, 7, work, 99, ifail)
  call show('e04mff')
  call e04nff(2, 1, a, 2, bl, bu, cvec, h, 3, e04nfu, istate, x, iter, obj, ax, clamda, &
      iwork, 7, work, 99, ifail)
  call show('e04nff')
  call e04nhf('Print Level = 0')
  call e04nff(2, 1, a, 2, bl, bu, cvec, h, 3, wrapped, istate, x, iter, obj, ax, clamda, &
      iwork, 7, work, 99, ifail)
  call show('wrapped')

  call e04wbf('E04NFA', cwsav, 1, lwsav, 120, iwsav, 610, rwsav, 475, ifail)
  call e04nfa(2, 1, a, 2, bl, bu, cvec, h, 3, e54nfu, istate, x, iter, obj, ax, clamda, &
      iwork, 7, work, 99, iwsav, ruser, lwsav, iwsav, rwsav, ifail)
  call show('e04nfa')
  call e04nfa(2, 1, a, 2, bl, bu, cvec, one, 1, scaled, istate, x, iter, obj, ax, clamda, &
      iwork, 7, work, 99, iwsav, ruser, lwsav, iwsav, rwsav, ifail)
  call show('scaled')

  call e04wbf('E04NCA', cwsav, 1, lwsav, 120, iwsav, 610, rwsav, 475, ifail)
  m = reshape([1, 0, 0, 1], [2, 2]); b = [2, 1]
  call e04nca(2, 2, 1, 2, 2, a, bl, bu, cvec, istate, kx, x, m, b, iter, obj, clamda, &
      iwork, 7, work, 99, lwsav, iwsav, rwsav, ifail)
  obj = obj - 2.5d0
  call show('e04nca')

  call e04naf(0, -1, 2, 1, 3, 2, 1, 1, 1d10, a, bl, bu, cvec, featol, one, older, .true., .false., &
      .true., x, istate, iter, obj, clamda, iwork, 7, work, 99, ifail)
  call show('e04naf')
  call e04naf(0, -1, 2, 1, 3, 2, 1, 1, 1d10, a, bl, bu, cvec, featol, one, e04nan, .true., .true., &
      .true., x, istate, iter, obj, clamda, iwork, 7, work, 99, ifail)
  call show('e04naf lp')
  call e04mbf(0, -1, 2, 1, 3, 2, a, bl, bu, cvec, .true., x, istate, obj, clamda, &
      iwork, 7, work, 99, ifail)
  call show('e04mbf')

contains
  subroutine start
    x = 0; istate = 0; clamda = 0; ifail = -1
  end subroutine

  subroutine show(name)
    character(*) :: name
    print '(a, ":", i3, 3f10.5, 3i3, f10.5)', name, ifail, obj, x, istate, clamda(3)
    call start
  end subroutine
end program

subroutine scaled(n, jthcol, h, ldh, x, hx, iuser, ruser, iwsav)
  integer :: n, jthcol, ldh, iuser(*), iwsav(610)
  double precision :: h(ldh, *), x(n), hx(n), ruser(*)
  hx = 0
  hx(jthcol) = h(1, 1) * ruser(1)
end subroutine

subroutine wrapped(n, jthcol, h, ldh, x, hx)
  integer :: n, jthcol, ldh
  double precision :: h(ldh, *), x(n), hx(n)
  call e04nfu(n, jthcol, h, ldh, x, hx)
end subroutine

subroutine older(n, nrowh, ncolh, jthcol, hess, x, hx)
  integer :: n, nrowh, ncolh, jthcol
  double precision :: hess(nrowh, ncolh), x(n), hx(n)
  hx = hess(1, 1) * x
end subroutine
