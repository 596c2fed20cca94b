# It names files in NAG's installation.
NAGDIR = /opt/NAG

fit: e04usf_hs57.f90
	gfortran -I$(NAGDIR)/nag_interface_blocks $^ $(NAGDIR)/lib/libnag_nag.a -o $@
