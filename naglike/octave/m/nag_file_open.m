function varargout = nag_file_open(varargin)
% NAG_FILE_OPEN  Open a file on a unit.
%
%   ifail = nag_file_open(iounit, file, mode)
%
% This is the long name of x04ac, whose help has the details.
%
% See also x04ac.
  varargout = call('x04ac', varargin);
end
