function varargout = e04yc(varargin)
% E04YC  The covariance of a least-squares fit.
%
%   [v, cj, ifail] = e04yc(job, m, fsumsq, s, v)
%
% Optional 'name', value pairs: n.
%
% s and v are the singular values and the right singular vectors of the Jacobian at the answer,
% which e04fy, e04gy and e04gz leave in w. The covariance is fsumsq / (m - n) * v * diag(1 ./ s.^2)
% * v'. job -1 returns it in v, job 0 its diagonal in cj, and job 1 to n that column in cj.
%
% ifail is 0 for success. 2 + r warns with NAG:warning that the rank r is below n. 1 (bad input) and
% 2 (rank 0) are the errors NAG:error_p1 and NAG:error_p2.
%
% See also e04fy.
  varargout = call('e04yc', varargin);
end
