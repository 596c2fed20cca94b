function varargout = nag_file_set_unit_error(varargin)
% NAG_FILE_SET_UNIT_ERROR  Read or set the unit for error messages.
%
%   nerr = nag_file_set_unit_error(iflag, nerr)
%
% This is the long name of x04aa, whose help has the details.
%
% See also x04aa.
  varargout = call('x04aa', varargin);
end
