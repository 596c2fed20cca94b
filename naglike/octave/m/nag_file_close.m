function varargout = nag_file_close(varargin)
% NAG_FILE_CLOSE  Close a unit's file.
%
%   ifail = nag_file_close(iounit)
%
% This is the long name of x04ad, whose help has the details.
%
% See also x04ad.
  varargout = call('x04ad', varargin);
end
