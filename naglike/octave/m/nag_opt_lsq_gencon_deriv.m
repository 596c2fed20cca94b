function varargout = nag_opt_lsq_gencon_deriv(varargin)
% NAG_OPT_LSQ_GENCON_DERIV  Fit a model by least squares under constraints.
%
%   [iter, istate, c, cjac, f, fjac, clamda, objf, r, x, user, lwsav, iwsav, rwsav, ifail] = ...
%     nag_opt_lsq_gencon_deriv(a, bl, bu, y, confun, objfun, istate, cjac, fjac, clamda, r, x, ...
%         lwsav, iwsav, rwsav)
%
% This is the long name of e04us, whose help has the details.
%
% See also e04us.
  varargout = solve('e04us', varargin);
end
