function answer = in_octave()
% False in MATLAB.
  answer = exist('OCTAVE_VERSION', 'builtin') > 0;
end
