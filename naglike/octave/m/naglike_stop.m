function naglike_stop()
% NAGLIKE_STOP  End the Python process that runs the routines.
%
%   naglike_stop()
%
% Octave does this as it exits. Any later call starts a new process, with the same settings.
  transport('stop');
end
