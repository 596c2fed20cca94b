function python = find_python()
% The Python that this copy of naglike belongs to, unless NAGLIKE_PYTHON names one.
  python = getenv('NAGLIKE_PYTHON');
  if ~isempty(python)
    return
  end
  here = strrep(mfilename('fullpath'), filesep(), '/');
  root = regexprep(here, '(/[^/]+){5}$', '');  % the folder that holds naglike/
  on_posix = regexp(root, '^(.*)/lib(?:64)?/(python[^/]+)/[a-z]+-packages$', 'tokens', 'once');
  on_windows = regexpi(root, '^(.*)/Lib/site-packages$', 'tokens', 'once');
  [prefix, python] = deal([root '/.venv'], 'python3');  % a checkout
  if ~isempty(on_posix)
    [prefix, python] = on_posix{:};
  elseif ~isempty(on_windows)
    prefix = on_windows{1};
  end
  % A free-threaded venv has lib/python3.14t, but may have only bin/python3.14.
  for place = {['/bin/' python], ['/bin/' regexprep(python, 't$', '')], ...
               '/Scripts/python.exe', '/python.exe'}
    if isfile([prefix place{1}])
      python = [prefix place{1}];
      return
    end
  end
  if ispc()  % As after `pip install --user`, the PATH decides.
    python = 'python';
  end
end
