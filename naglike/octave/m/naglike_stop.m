function naglike_stop()
% NAGLIKE_STOP  End the Python process that runs the routines.
%
%   naglike_stop()
%
% It also ends with Octave or MATLAB. A later call starts a new one, with the same settings.
  bridge('stop');
end
