% Chooses the lengths of a robot arm's two links, so that its joints stay near their resting angles
% while its hand goes round a circle. Each value of e04uc's objective takes 100 solves by c05qb.
%
% It is written as MATLAB projects are: in several files, with row vectors and local functions.
clear all
addpath(fullfile(fileparts(mfilename('fullpath')), 'kinematics'));

turn = 2 * pi * (0:99)' / 100;
job.targets = [1.2, 0.5] + 0.3 * [cos(turn), sin(turn)];
job.rest = [-0.2, 1.5];
job.solves = 0;

for longest = [1.7, 1.8, 2.2]
  [lengths, strain, job, ifail] = best_lengths(longest, job);
  fprintf('at most %.2f long: ifail %d, links %.3f %.3f, strain %.5f\n', ...
          longest, ifail, lengths, strain);
end
fprintf('%d solves by c05qb\n', job.solves);

function [x, objf, job, ifail] = best_lengths(longest, job)
  bl = [0.6, 0.6, 1.65];
  bu = [1.4, 1.4, longest];
  [~, lwsav, iwsav, rwsav] = e04wb('e04uc');
  [lwsav, iwsav, rwsav] = e04ue('Optimality Tolerance = 1e-9', lwsav, iwsav, rwsav);
  [~, ~, ~, ~, ~, objf, ~, ~, x, job, ~, ~, ~, ifail] = ...
    e04uc([1, 1], bl, bu, 'e04udm', @mean_strain, zeros(1, 3, nag_int_name()), [], ...
          zeros(1, 3), zeros(2), [1, 0.68], lwsav, iwsav, rwsav, 'user', job);
end

function [mode, strain, gradient, job] = mean_strain(mode, ~, lengths, gradient, ~, job)
  count = size(job.targets, 1);
  angles = job.rest;
  strain = 0;
  gradient(:) = 0;
  for k = 1:count
    angles = joint_angles(lengths, job.targets(k, :), angles);
    [by_angles, by_lengths] = hand_derivatives(lengths, angles);
    strain = strain + sum((angles - job.rest).^2) / count;
    gradient = gradient - 2 * (angles - job.rest) * (by_angles \ by_lengths) / count;
  end
  job.solves = job.solves + count;
end
