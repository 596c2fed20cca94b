function varargout = e04ne(varargin)
% E04NE  Set one option of e04nc, as e04ue does.
%
%   [lwsav, iwsav, rwsav, inform] = e04ne(str, lwsav, iwsav, rwsav)
%
% See also e04nc, e04nd, e04ue.
  varargout = set_option('e04ne', varargin);
end
