function varargout = x04ad(varargin)
% X04AD  Close a unit's file.
%
%   ifail = x04ad(iounit)
%
% A unit that has no file is left as it is.
%
% See also x04ac.
  varargout = call('x04ad', varargin);
end
