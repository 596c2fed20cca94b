function varargout = e04wf(varargin)
% E04WF  Set an option of e04wd.
%
%   [iw, rw, ifail] = e04wf(string, iw, rw)
%
% string is such as 'Major Iterations Limit = 100'. An invalid option is the error NAG:error_p2.
%
% See also e04wc, e04we, e04wg, e04wh.
  varargout = set_option('e04wf', varargin);
end
