function [mode, ccon, cjac, user] = nag_opt_nlp2_dummy_confun(mode, ncnln, n, ldcj, needc, x, ...
    cjac, nstate, user)
% NAG_OPT_NLP2_DUMMY_CONFUN  A confun for e04wd when there are no nonlinear constraints.
%
%   [mode, ccon, cjac, user] = ...
%     nag_opt_nlp2_dummy_confun(mode, ncnln, n, ldcj, needc, x, cjac, nstate, user)
%
% This is the long name of e04wdp, whose help has the details.
%
% See also e04wdp.
  ccon = zeros(ncnln, 1);
end
