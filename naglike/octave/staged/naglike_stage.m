function result = naglike_stage(action, value)
% Keeps the running script's functions defined; stage.py describes the folder that this is in.
%
%   naglike_stage('open'), naglike_stage()   as Octave starts, and as it exits
%   naglike_stage('enter', file)             a script begins
%   naglike_stage('leave')                   the innermost one ends
%   naglike_stage('restore')                 after the path changes
%   naglike_stage('check')                   after a clear, which seldom touches functions
%   naglike_stage('hold', cell)              keep arguments for code that runs in another workspace
%   naglike_stage('held')                    give them back
%   naglike_stage('link', folder)            a name without a colon for the folder
  persistent stage scripts running owners defined held

  if nargin == 0
    action = 'close';
  end
  switch action
    case 'open'
      if isempty(stage)
        mlock();
        stage = fileparts(mfilename('fullpath'));
        [scripts, owners] = deal(read_scripts(stage), struct());
        atexit('naglike_stage');
        % An Octave that the script starts must not share the stage, and then remove it.
        setenv('OCTAVE_PATH', regexprep(getenv('OCTAVE_PATH'), ['^.*?' pathsep()], '', 'once'));
      end
      warning('off', 'Octave:shadowed-function', 'local');
      builtin('addpath', [stage '/shadows']);
      naglike_stage('enter', fileread([stage '/main']));
    case 'close'
      confirm_recursive_rmdir(false, 'local');
      warning('off', 'all');  % Folders on the path are about to go.
      [~] = rmdir(stage, 's');  % This removes links, and does not follow them.
    case 'enter'
      running{end + 1} = find(strcmp(canonicalize_file_name(value), {scripts.file}));
      naglike_stage('restore');
    case 'leave'
      running(end) = [];
      naglike_stage('restore');
    case 'restore'
      owners = define_functions(scripts, [running{:}], owners);
      names = [fieldnames(owners)', arrayfun(@intercept, scripts, 'UniformOutput', false)];
      defined = names(are_defined(names));
    case 'check'
      if ~all(are_defined(defined))
        naglike_stage('restore');
      end
    case 'hold'
      held = value;
    case 'held'
      result = held;
    case 'link'
      result = tempname([stage '/links']);
      symlink(make_absolute_filename(value), result);
  end
end

function scripts = read_scripts(stage)
  scripts = struct('file', {}, 'folder', {}, 'functions', {});
  for number = entries([stage '/scripts'])
    place = [stage '/scripts/' number{1}];
    scripts(end + 1) = struct('file', canonicalize_file_name(fileread([place '/original'])), ...
                              'folder', [place '/functions/'], ...
                              'functions', {entries([place '/functions'])});
  end
end

function names = entries(folder)
  names = reshape(readdir(folder), 1, []);
  names(strcmp(names, '.') | strcmp(names, '..')) = [];
end

function owners = define_functions(scripts, running, owners)
% Where two scripts use one name, the inner one has it. Defining a function again would reset it.
  wanted = struct();
  for k = running
    for name = scripts(k).functions
      wanted.(name{1}) = k;
    end
  end
  for [k, name] = wanted
    if ~are_defined({name}) || ~isfield(owners, name) || owners.(name) ~= k
      owners.(name) = k;
      folder = [scripts(k).folder name '/'];
      try
        builtin('source', [folder entries(folder){1}]);
      catch
        % Octave reports the parse error when it reads the script itself.
      end
    end
  end
end

function name = intercept(script)
% A script that is called by its name must go through shadows/source.m too.
  [~, name] = fileparts(script.file);
  if isvarname(name) && ~are_defined({name})
    found = [name '.m'];
    if ~isfile(found)  % As Octave starts, the current folder is not yet on its path.
      found = file_in_loadpath(found);
    end
    if ~isempty(found) && strcmp(canonicalize_file_name(found), script.file)
      code = sprintf('source(file_in_loadpath("%s.m"));', name);
      eval(sprintf('function %s(), evalin(''caller'', ''%s''); end', name, code));
    end
  end
end

function answers = are_defined(varargin)
  answers = cellfun('exist', varargin{1}) == 103;
end
