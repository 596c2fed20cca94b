# It knows nothing of naglike, and names folders that this machine lacks.
FC = gfortran
FFLAGS = -O2 -I/opt/NAG/nag_interface_blocks
LIBS = -L/opt/NAG/lib -l$(NAME) -Wl,-rpath,/opt/NAG/lib

fit: e04usf_hs57.o
	$(FC) $^ $(LIBS) -o $@

%.o: %.f90
	$(FC) $(FFLAGS) -c $<
