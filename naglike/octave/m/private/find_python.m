function python = find_python()
% The Python that this copy of naglike belongs to, unless NAGLIKE_PYTHON names one.
  python = getenv('NAGLIKE_PYTHON');
  if ~isempty(python)
    return
  end
  root = regexprep(mfilename('fullpath'), '(/[^/]+){5}$', '');  % the folder that holds naglike/
  installed = regexp(root, '^(.*)/lib(?:64)?/(python[^/]+)/[a-z]+-packages$', 'tokens', 'once');
  if isempty(installed)  % a checkout
    [prefix, python] = deal([root '/.venv'], 'python3');
  else
    [prefix, python] = installed{:};
  end
  if isfile([prefix '/bin/' python])  % If not, as after `pip install --user`, the PATH decides.
    python = [prefix '/bin/' python];
  end
end
