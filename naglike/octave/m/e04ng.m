function varargout = e04ng(varargin)
% E04NG  Set options of e04nf from a file, as e04ud does.
%
%   [lwsav, iwsav, rwsav, inform] = e04ng(unit, lwsav, iwsav, rwsav)
%
% See also e04nh, e04ud.
  varargout = call('e04ng', varargin);
end
