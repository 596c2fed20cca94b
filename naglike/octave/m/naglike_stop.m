function naglike_stop()
% NAGLIKE_STOP  End the Python process that runs the routines.
%
%   naglike_stop()
%
% It also ends when Octave or MATLAB does. A later call starts a new process, with the same settings.
  bridge('stop');
end
