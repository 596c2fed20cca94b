function name = nag_mfile(option)
% mfilename, for a function that was copied out of a script.
  copy = dbstack(1)(1).file;
  name = fileread([fileparts(fileparts(fileparts(copy))) '/original']);
  [folder, base] = fileparts(name);
  if nargin && strcmp(option, 'fullpath')
    name = [folder filesep() base];
  elseif ~(nargin && strcmp(option, 'fullpathext'))
    name = base;
  end
end
