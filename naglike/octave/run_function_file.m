% Calls the first function of a function file, for `naglike octave`.
% Octave does that itself only if the file is on its path and has a valid name.
1;

function naglike_run(file, words)
  [folder, name, extension] = fileparts(file);
  if ~isvarname(name) || ~strcmp(extension, '.m')
    % Merely sourcing the file would lose its subfunctions to the first `clear all`.
    [folder, name] = deal(tempname(), 'naglike_main');
    [~] = mkdir(folder);
    link = fullfile(folder, [name '.m']);
    if ispc()  % Ordinary accounts may not make links.
      copy = fopen(link, 'w');
      fwrite(copy, fileread(file));
      fclose(copy);
    else
      symlink(file, link);
    end
    cleanup = onCleanup(@() [unlink(link), rmdir(folder)]);
  end
  main = naglike_load(folder, name);
  if nargin(main) == 0
    words = {};
  end
  main(words{:});
end

function main = naglike_load(folder, name)
  % The current folder comes first in a search, whatever else has the same name.
  warning('off', 'Octave:function-name-clash', 'local');
  warning('off', 'Octave:shadowed-function', 'local');
  start = cd(folder);
  main = str2func(name);
  nargin(main);  % Reads the file now, while those warnings are off.
  cd(start);
end

naglike_run(getenv('NAGLIKE_FUNCTION_FILE'), argv());
