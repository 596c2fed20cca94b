function varargout = e04wc(varargin)
% E04WC  Initialise e04wd.
%
%   [iw, rw, ifail] = e04wc()
%
% The arrays hold its options, each at its default.
%
% See also e04wd, e04wf.
  varargout = call('e04wc', varargin);
end
