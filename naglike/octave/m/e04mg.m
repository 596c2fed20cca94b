function varargout = e04mg(varargin)
% E04MG  Set options of e04mf from a file, as e04ud does.
%
%   [lwsav, iwsav, rwsav, inform] = e04mg(unit, lwsav, iwsav, rwsav)
%
% See also e04mh, e04ud.
  varargout = call('e04mg', varargin);
end
