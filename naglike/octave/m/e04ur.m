function varargout = e04ur(varargin)
% E04UR  Set an option of e04us.
%
%   [lwsav, iwsav, rwsav, inform] = e04ur(str, lwsav, iwsav, rwsav)
%
% The arguments are as for e04ue.
%
% See also e04wb, e04uq.
  varargout = set_option('e04ur', varargin);
end
