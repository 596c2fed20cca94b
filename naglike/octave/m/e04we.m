function varargout = e04we(varargin)
% E04WE  Read options of e04wd from a file.
%
%   [iw, rw, inform] = e04we(unit, iw, rw)
%
% unit and inform are as for e04ud.
%
% See also e04wf, x04ac.
  varargout = call('e04we', varargin);
end
