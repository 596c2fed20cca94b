function varargout = e04wh(varargin)
% E04WH  Set a real option of e04wd.
%
%   [iw, rw, ifail] = e04wh(string, rvalue, iw, rw)
%
% string is the option's name.
%
% See also e04wf, e04wl.
  varargout = set_option('e04wh', varargin);
end
