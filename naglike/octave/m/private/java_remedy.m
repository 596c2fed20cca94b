function text = java_remedy()
% How to give this program a Java runtime.
  if ~in_octave()
    text = ['Run MATLAB without -nojvm. If it has no Java, as on Apple silicon, install one ' ...
            'that your release supports, such as Amazon Corretto 11, name it with jenv, and ' ...
            'start MATLAB again.'];
  elseif ispc() || ismac()
    text = 'Install a Java runtime, as from https://adoptium.net, and set JAVA_HOME to it.';
  else
    text = 'Install a Java runtime (on Debian, default-jre-headless).';
  end
end
