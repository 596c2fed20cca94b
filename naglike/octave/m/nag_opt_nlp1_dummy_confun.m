function [mode, c, cjac, user] = nag_opt_nlp1_dummy_confun(mode, ncnln, n, ldcj, needc, x, ...
    cjac, nstate, user)
% NAG_OPT_NLP1_DUMMY_CONFUN  A confun for e04uc or e04us when there are no nonlinear constraints.
%
%   [mode, c, cjac, user] = ...
%     nag_opt_nlp1_dummy_confun(mode, ncnln, n, ldcj, needc, x, cjac, nstate, user)
%
% This is the long name of e04udm, whose help has the details.
%
% See also e04udm.
  c = zeros(ncnln, 1);
end
