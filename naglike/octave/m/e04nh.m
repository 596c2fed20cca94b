function varargout = e04nh(varargin)
% E04NH  Set one option of e04nf, as e04ue does.
%
%   [lwsav, iwsav, rwsav, inform] = e04nh(str, lwsav, iwsav, rwsav)
%
% See also e04nf, e04ng, e04ue.
  varargout = set_option('e04nh', varargin);
end
