C     Problem 71 of Hock and Schittkowski through E04UCF, in fixed form.
C
C         gfortran e04ucf_hs71.f $(naglike flags) -o hs71 && ./hs71
C
      PROGRAM HS71
      INTEGER N, NCLIN, NCNLN, NALL, LIWORK, LWORK
      PARAMETER (N=4, NCLIN=1, NCNLN=2, NALL=N+NCLIN+NCNLN)
      PARAMETER (LIWORK=17, LWORK=185)
      INTEGER ITER, IFAIL, ISTATE(NALL), IWORK(LIWORK), IUSER(1)
      DOUBLE PRECISION A(NCLIN,N), BL(NALL), BU(NALL), X(N), OBJF
      DOUBLE PRECISION C(NCNLN), CJAC(NCNLN,N), CLAMDA(NALL), GRAD(N)
      DOUBLE PRECISION R(N,N), WORK(LWORK), RUSER(1)
      EXTERNAL COST, LIMITS
      DATA A /4*1D0/, X /1D0, 5D0, 5D0, 1D0/, CJAC /8*0D0/
      DATA BL /4*1D0, -1D25, -1D25, 25D0/
      DATA BU /4*5D0, 20D0, 40D0, 1D25/
C
C     With IFAIL = 0, a failure would stop the program.
      IFAIL = 0
      CALL E04UCF(N, NCLIN, NCNLN, NCLIN, NCNLN, N, A, BL, BU, LIMITS,
     +            COST, ITER, ISTATE, C, CJAC, CLAMDA, OBJF, GRAD, R, X,
     +            IWORK, LIWORK, WORK, LWORK, IUSER, RUSER, IFAIL)
      WRITE (*, 10) ITER, OBJF, X
   10 FORMAT (/' iterations', I3/' objective', F16.12/' x', 4F16.12)
      END
C
      SUBROUTINE COST(MODE, N, X, F, G, NSTATE, IUSER, RUSER)
      INTEGER MODE, N, NSTATE, IUSER(*)
      DOUBLE PRECISION X(N), F, G(N), RUSER(*), TOTAL
      TOTAL = X(1) + X(2) + X(3)
      F = X(1)*X(4)*TOTAL + X(3)
      IF (MODE .EQ. 0) RETURN
      G(1) = X(4)*(X(1) + TOTAL)
      G(2) = X(1)*X(4)
      G(3) = X(1)*X(4) + 1
      G(4) = X(1)*TOTAL
      END
C
      SUBROUTINE LIMITS(MODE, NCNLN, N, LDCJ, NEEDC, X, C, CJAC, NSTATE,
     +                  IUSER, RUSER)
      INTEGER MODE, NCNLN, N, LDCJ, NEEDC(NCNLN), NSTATE, IUSER(*), J
      DOUBLE PRECISION X(N), C(NCNLN), CJAC(LDCJ,N), RUSER(*)
      C(1) = X(1)**2 + X(2)**2 + X(3)**2 + X(4)**2
      C(2) = X(1)*X(2)*X(3)*X(4)
      IF (MODE .EQ. 0) RETURN
      DO 10 J = 1, N
         CJAC(1,J) = 2*X(J)
         CJAC(2,J) = C(2)/X(J)
   10 CONTINUE
      END
