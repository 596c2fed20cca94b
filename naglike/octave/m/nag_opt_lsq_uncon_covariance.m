function varargout = nag_opt_lsq_uncon_covariance(varargin)
% NAG_OPT_LSQ_UNCON_COVARIANCE  The covariance of a least-squares fit.
%
%   [v, cj, ifail] = nag_opt_lsq_uncon_covariance(job, m, fsumsq, s, v)
%
% This is the long name of e04yc, whose help has the details.
%
% See also e04yc.
  varargout = call('e04yc', varargin);
end
