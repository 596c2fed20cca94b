function clear(varargin)
% Octave's clear, after which a script still has its functions, as in MATLAB.
  naglike_stage('hold', varargin);
  evalin('caller', 'builtin("clear", naglike_stage("held"){:});');
  naglike_stage('check');
end
