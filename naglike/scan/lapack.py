"""The standard names of NAG's f06, f07 and f08 routines, which are BLAS's and LAPACK's."""

import re
from functools import cache


def table(text: str) -> dict[str, str]:
    return dict(entry.split("=") for entry in text.split())


# The rest of f06 is NAG's own.
F06 = table(
    "aa=drotg ea=ddot ec=daxpy ed=dscal ef=dcopy eg=dswap ej=dnrm2 ek=dasum ep=drot jl=idamax"
    " pa=dgemv pb=dgbmv pc=dsymv pd=dsbmv pe=dspmv pf=dtrmv pg=dtbmv ph=dtpmv pj=dtrsv pk=dtbsv"
    " pl=dtpsv pm=dger pp=dsyr pq=dspr pr=dsyr2 ps=dspr2 ya=dgemm yc=dsymm yf=dtrmm yj=dtrsm"
    " yp=dsyrk yr=dsyr2k ga=zdotu gb=zdotc gc=zaxpy gd=zscal gf=zcopy gg=zswap jd=zdscal jj=dznrm2"
    " jk=dzasum jm=izamax sa=zgemv za=zgemm"
)
# In f07, one letter gives the kind of matrix and the next what is done with it.
REAL_MATRICES = table("a=ge b=gb c=gt f=po g=pp h=pb j=pt m=sy p=sp t=tr u=tp v=tb")
COMPLEX_MATRICES = REAL_MATRICES | table("m=he n=sy p=hp q=sp")
REAL_TASKS = table("a=sv b=svx d=trf e=trs f=equ g=con h=rfs j=tri")
COMPLEX_TASKS = table("n=sv p=svx r=trf s=trs t=equ u=con v=rfs w=tri")
F07 = {
    first + second: precision + matrices[first] + tasks[second]
    for precision, matrices, tasks in (
        ("d", REAL_MATRICES, REAL_TASKS),
        ("z", COMPLEX_MATRICES, COMPLEX_TASKS),
    )
    for first in matrices
    for second in tasks
    if not (matrices[first].startswith("t") and tasks[second] == "sv")  # Those are BLAS's.
}
# The drivers and the usual factorizations.
F08 = table(
    "aa=dgels ae=dgeqrf af=dorgqr ag=dormqr ah=dgelqf aj=dorglq ak=dormlq ba=dgelsy bf=dgeqp3"
    " fa=dsyev fb=dsyevx fc=dsyevd fd=dsyevr fe=dsytrd ff=dorgtr fg=dormtr ga=dspev gb=dspevx"
    " gc=dspevd ha=dsbev hb=dsbevx hc=dsbevd ja=dstev jb=dstevx jc=dstevd jd=dstevr je=dsteqr"
    " jf=dsterf jj=dstebz jk=dstein ka=dgelss kb=dgesvd kc=dgelsd kd=dgesdd ke=dgebrd kf=dorgbr"
    " kg=dormbr me=dbdsqr na=dgeev nb=dgeevx ne=dgehrd nf=dorghr ng=dormhr nh=dgebal nj=dgebak"
    " pa=dgees pb=dgeesx pe=dhseqr pk=dhsein qh=dtrsyl qk=dtrevc sa=dsygv sb=dsygvx sc=dsygvd"
    " wa=dggev wb=dggevx xa=dgges za=dgglse zb=dggglm an=zgels as=zgeqrf at=zungqr au=zunmqr"
    " fn=zheev fp=zheevx fq=zheevd fr=zheevr kn=zgelss kp=zgesvd kq=zgelsd kr=zgesdd nn=zgeev"
    " pn=zgees sn=zhegv wn=zggev"
)
CHAPTERS = {"f06": F06, "f07": F07, "f08": F08}


@cache
def libraries() -> dict[str, str]:
    """Each standard name, and whether it is BLAS's or LAPACK's."""
    from scipy.linalg import cython_blas, cython_lapack

    modules = {"BLAS": cython_blas, "LAPACK": cython_lapack}
    return {name: title for title, m in modules.items() for name in vars(m)["__pyx_capi__"]}


def is_linked(name: str) -> bool:
    """Whether naglike's library supplies it, and its Fortran module declares it."""
    from ..native.blas import USUAL  # Not at the top, since it loads SciPy.

    return name in libraries() and bool(USUAL.fullmatch(name))


def standard_name(name: str) -> str:
    """For a short name such as f07adf, or a long one such as nag_lapack_dgetrf. Else empty."""
    if short := re.fullmatch(r"(f0[678])([a-z]{2})[a-z]?", name):
        name = CHAPTERS[short[1]].get(short[2], "")
    elif long := re.fullmatch(r"nag_(?:(?:blas|lapack(?:lin|eig)?)_)?(\w+)", name):
        name = long[1]
    else:
        return ""
    return name if name in libraries() else ""
