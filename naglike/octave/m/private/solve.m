function outputs = solve(name, inputs)
% Run a routine that has callbacks, and return all its outputs in a cell array.

  % Made two frames up, this can find the caller's subfunctions by name, and not ours.
  invoke = evalin('caller', 'evalin(''caller'', ''@(varargin) feval(varargin{:})'')');
  [inputs, user] = take_user(inputs);
  request = [{'solve', pwd(), name}, inputs];
  outputs = transport('finally', encode({'end'}), @() converse(request, invoke, user));
end

function outputs = converse(request, invoke, user)
  [kind, outputs] = ask(request, [request, {user}]);
  while strcmp(kind, 'callback')
    [mode, values, derivatives, user] = invoke(outputs{:}, user);
    [kind, outputs] = ask({'result', pwd(), mode, values, derivatives}, [request, {user}]);
  end
end

function [inputs, user] = take_user(inputs)
% Keep user back from the trailing 'name', value pairs: it may be of any type and size.
  user = [];
  first = numel(inputs) + 1;
  while first > 2 && ischar(inputs{first - 2})
    first = first - 2;
  end
  for k = first:2:numel(inputs)
    if strcmpi(inputs{k}, 'user')
      user = inputs{k + 1};
      inputs{k + 1} = [];
    end
  end
end
