function source(file, varargin)
% Octave's source, which `run` uses, with the script's functions defined first.
  naglike_stage('enter', tilde_expand(file));
  unwind_protect
    naglike_stage('hold', [{file}, varargin]);
    evalin('caller', 'builtin("source", naglike_stage("held"){:});');
  unwind_protect_cleanup
    naglike_stage('leave');
  end_unwind_protect
end
