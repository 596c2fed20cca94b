"""e04nf and e04mf beside DAQP, HiGHS and PIQP, on public LPs and QPs."""
