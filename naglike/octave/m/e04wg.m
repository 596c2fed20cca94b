function varargout = e04wg(varargin)
% E04WG  Set an integer option of e04wd.
%
%   [iw, rw, ifail] = e04wg(string, ivalue, iw, rw)
%
% string is the option's name.
%
% See also e04wf, e04wk.
  varargout = set_option('e04wg', varargin);
end
