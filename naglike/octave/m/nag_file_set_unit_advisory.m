function varargout = nag_file_set_unit_advisory(varargin)
% NAG_FILE_SET_UNIT_ADVISORY  Read or set the unit for printed output.
%
%   nadv = nag_file_set_unit_advisory(iflag, nadv)
%
% This is the long name of x04ab, whose help has the details.
%
% See also x04ab.
  varargout = call('x04ab', varargin);
end
