function varargout = e04wl(varargin)
% E04WL  Read a real option of e04wd.
%
%   [rvalue, iw, rw, ifail] = e04wl(string, iw, rw)
%
% string is the option's name.
%
% See also e04wh.
  varargout = call('e04wl', varargin);
end
