function angles = joint_angles(lengths, target, guess)
% The angles at the shoulder and the elbow that put the hand on the target.
  angles = c05qb(@miss, guess, 'xtol', 1e-6, 'user', [lengths; target]);
end

function [fvec, user, iflag] = miss(~, angles, user, iflag)
  bearings = cumsum(angles)';
  fvec = user(1, :) * [cos(bearings), sin(bearings)] - user(2, :);
end
