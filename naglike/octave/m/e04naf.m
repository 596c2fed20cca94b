function varargout = e04naf(varargin)
% E04NAF  Solve a quadratic program, as the Foundation Toolbox did.
%
%   [x, iter, obj, clamda, istate, ifail] = ...
%     e04naf(bl, bu, qphess, x, cvec, a, hess, lp, cold, istate, featol, msglvl, itmax, bigbnd, ...
%         orthog, ifail)
%
% Minimises cvec'*x + x'*H*x/2 subject to bl <= [x; a*x] <= bu. The inputs from cvec on may be left
% out. qphess is a handle or a name, and gives hx = H*x. With lp it is not called.
%
%   hx = qphess(n, nrowh, ncolh, jthcol, hess, x)
%
% ifail is 0 for success, 1 or 3 if the minimum is weak, 2 if unbounded, 6 if infeasible, 5 or 8 at
% itmax, and 9 for bad input. On entry, 1 silences them.
%
% See also e04nf, e04mbf.
  varargout = solve('e04naf', varargin);
end
