function varargout = e04uq(varargin)
% E04UQ  Read options of e04us from a file.
%
%   [lwsav, iwsav, rwsav, inform] = e04uq(unit, lwsav, iwsav, rwsav)
%
% The arguments are as for e04ud.
%
% See also e04ur, x04ac.
  varargout = call('e04uq', varargin);
end
