function varargout = e04ud(varargin)
% E04UD  Read options of e04uf or e04uc from a file.
%
%   [lwsav, iwsav, rwsav, inform] = e04ud(unit, lwsav, iwsav, rwsav)
%
% unit is a file name, or a unit opened by x04ac. Options go one a line, between Begin and End.
% inform is 0, or with a warning 1 (unreadable), 2 (no End), 3 (no Begin) or 5 (an invalid line).
%
% See also e04ue, x04ac.
  varargout = call('e04ud', varargin);
end
