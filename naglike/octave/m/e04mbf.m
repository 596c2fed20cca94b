function varargout = e04mbf(varargin)
% E04MBF  Solve a linear program, as the Foundation Toolbox did.
%
%   [x, istate, objlp, clamda, ifail] = e04mbf(bl, bu, x, cvec, a, msglvl, itmax, ifail)
%
% Minimises cvec'*x subject to bl <= [x; a*x] <= bu. The inputs from cvec on may be left out. ifail
% is 0 for success, 1 if infeasible, 2 if unbounded, 4 at itmax and 5 for bad input. On entry, 1
% silences them.
%
% See also e04mf, e04naf.
  varargout = call('e04mbf', varargin);
end
