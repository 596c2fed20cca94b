function varargout = x04aa(varargin)
% X04AA  Read or set the unit for error messages.
%
%   nerr = x04aa(iflag, nerr)
%
% iflag 0 reads and 1 sets. Octave's own errors and warnings do not use this unit.
%
% See also x04ab.
  varargout = call('x04aa', varargin);
end
