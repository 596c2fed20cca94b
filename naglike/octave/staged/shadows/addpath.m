function varargout = addpath(varargin)
% Octave's addpath, which also takes folders with colons in their names, alone or in a list.
  for k = find(cellfun(@(list) ~ispc() && ischar(list) && any(list == ':'), varargin))
    varargin{k} = with_links(ostrsplit(varargin{k}, ':'));
  end
  [varargout{1:nargout}] = builtin('addpath', varargin{:});
  naglike_stage('restore');
end

function list = with_links(parts)
% Each folder is the longest run of parts that names one.
  folders = {};
  while ~isempty(parts)
    count = min(numel(parts), 16);  % Enough for any name, and a long list stays quick.
    while count > 1 && ~isfolder(strjoin(parts(1:count), ':'))
      count = count - 1;
    end
    folders{end + 1} = strjoin(parts(1:count), ':');
    if count > 1
      folders{end} = naglike_stage('link', folders{end});
    end
    parts(1:count) = [];
  end
  list = strjoin(folders, ':');
end
