function varargout = e04wk(varargin)
% E04WK  Read an integer option of e04wd.
%
%   [ivalue, iw, rw, ifail] = e04wk(string, iw, rw)
%
% string is the option's name.
%
% See also e04wg.
  varargout = call('e04wk', varargin);
end
