function [by_angles, by_lengths] = hand_derivatives(lengths, angles)
% The derivatives of the hand's position, with a column for each link.
  bearings = cumsum(angles);
  by_lengths = [cos(bearings); sin(bearings)];
  by_angles = ([-sin(bearings); cos(bearings)] .* lengths) * [1, 0; 1, 1];
end
