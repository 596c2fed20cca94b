C     Fits Bard's model with E04FDF, which calls the LSFUN1 below by its
C     name, and then finds the estimates' variances with E04YCF.
C
C         gfortran e04fdf_bard.f $(naglike flags) -o bard && ./bard

      PROGRAM BARD
      INTEGER M, N, LW, NS, IW(1), IFAIL
      PARAMETER (M = 15, N = 3, LW = N*(7 + N + 2*M + (N-1)/2) + 3*M)
      PARAMETER (NS = 6*N + 2*M + M*N + 1 + N*(N-1)/2)
      DOUBLE PRECISION X(N), W(LW), CJ(N), FSUMSQ
      DATA X /0.5D0, 1D0, 1.5D0/

      IFAIL = 0
      CALL E04FDF(M, N, X, FSUMSQ, IW, 1, W, LW, IFAIL)
      CALL E04YCF(0, M, N, FSUMSQ, W(NS), W(NS+N), N, CJ, W, IFAIL)
      PRINT 10, 'fsumsq:', FSUMSQ
      PRINT 10, 'x:', X
      PRINT 10, 'variances:', CJ
   10 FORMAT (A10, 3F8.4)
      END

      SUBROUTINE LSFUN1(M, N, XC, FVECC)
      INTEGER M, N, I
      DOUBLE PRECISION XC(N), FVECC(M), Y(15)
      DATA Y /0.14D0, 0.18D0, 0.22D0, 0.25D0, 0.29D0, 0.32D0, 0.35D0,
     &  0.39D0, 0.37D0, 0.58D0, 0.73D0, 0.96D0, 1.34D0, 2.10D0, 4.39D0/

      DO I = 1, M
        FVECC(I) = XC(1) + I/(XC(2)*(16-I) + XC(3)*MIN(I, 16-I)) - Y(I)
      END DO
      END
