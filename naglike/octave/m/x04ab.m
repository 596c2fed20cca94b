function varargout = x04ab(varargin)
% X04AB  Read or set the unit for printed output.
%
%   nadv = x04ab(iflag, nadv)
%
% iflag 0 reads and 1 sets. Unit 6, the default, is the screen, and a negative unit is silent.
%
% See also x04ac.
  varargout = call('x04ab', varargin);
end
