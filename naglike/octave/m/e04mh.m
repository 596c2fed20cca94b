function varargout = e04mh(varargin)
% E04MH  Set one option of e04mf, as e04ue does.
%
%   [lwsav, iwsav, rwsav, inform] = e04mh(str, lwsav, iwsav, rwsav)
%
% See also e04mf, e04mg, e04ue.
  varargout = set_option('e04mh', varargin);
end
