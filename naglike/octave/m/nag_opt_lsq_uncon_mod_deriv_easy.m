function varargout = nag_opt_lsq_uncon_mod_deriv_easy(varargin)
% NAG_OPT_LSQ_UNCON_MOD_DERIV_EASY  Minimise a sum of squares, with its Jacobian.
%
%   [x, fsumsq, user, ifail] = nag_opt_lsq_uncon_mod_deriv_easy(m, lsfun2, x)
%   [x, fsumsq, w, user, ifail] = nag_opt_lsq_uncon_mod_deriv_easy(m, lsfun2, x)
%
% This is the long name of e04gz, whose help has the details.
%
% See also e04gz.
  varargout = solve('e04gz', varargin);
  if nargout < 5
    varargout([3]) = [];
  end
end
