function varargout = nag_opt_lsq_uncon_mod_func_easy(varargin)
% NAG_OPT_LSQ_UNCON_MOD_FUNC_EASY  Minimise a sum of squares, with no derivatives.
%
%   [x, fsumsq, user, ifail] = nag_opt_lsq_uncon_mod_func_easy(m, lsfun1, x)
%   [x, fsumsq, w, user, ifail] = nag_opt_lsq_uncon_mod_func_easy(m, lsfun1, x)
%
% This is the long name of e04fy, whose help has the details.
%
% See also e04fy.
  varargout = solve('e04fy', varargin);
  if nargout < 5
    varargout([3]) = [];
  end
end
