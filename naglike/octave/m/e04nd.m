function varargout = e04nd(varargin)
% E04ND  Set options of e04nc from a file, as e04ud does.
%
%   [lwsav, iwsav, rwsav, inform] = e04nd(unit, lwsav, iwsav, rwsav)
%
% See also e04ne, e04ud.
  varargout = call('e04nd', varargin);
end
