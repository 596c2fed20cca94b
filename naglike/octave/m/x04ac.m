function varargout = x04ac(varargin)
% X04AC  Open a file on a unit.
%
%   ifail = x04ac(iounit, file, mode)
%
% mode 0 reads, 1 writes and 2 appends. A relative name starts from the current folder.
%
% See also x04ab, x04ad.
  varargout = call('x04ac', varargin);
end
