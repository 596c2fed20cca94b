function works = naglike_doctor()
% NAGLIKE_DOCTOR  Solve a small problem, and print what a report of a fault should hold.
%
%   naglike_doctor()
%   works = naglike_doctor()
%
% Each check is made even if an earlier one failed, and a failure comes with its remedy.
  programs = {'MATLAB', 'GNU Octave'};
  show('Program', sprintf('%s %s on %s', programs{1 + in_octave()}, version(), computer()));
  show('Functions', fileparts(mfilename('fullpath')));
  show('Java', describe_java());
  show('Python', find_python());
  for name = {'NAGLIKE_PYTHON', 'NAGLIKE_TRANSPORT'}
    if ~isempty(getenv(name{1}))
      show('Setting', [name{1}, '=', getenv(name{1})]);
    end
  end
  passed = [check('Path', @check_path), check('Server', @describe_server), ...
            check('Text', @check_text), check('e04uc', @solve_with_callbacks), ...
            check('e04uf', @solve_by_reverse_communication)];
  if all(passed)
    fprintf('naglike works.\n');
  else
    fprintf('naglike does not work here. To report a fault, send all of the above.\n');
  end
  if nargout
    works = all(passed);
  end
end

function show(name, text)
  fprintf('%-10s %s\n', name, text);
end

function passed = check(name, attempt)
  passed = true;
  try
    show(name, attempt());
  catch failure
    passed = false;
    show(name, ['FAILED: ', failure.message]);
    if ~isempty(failure.stack)
      place = failure.stack(1);
      show('', sprintf('(%s in %s, line %d)', failure.identifier, place.name, place.line));
    end
  end
end

function text = describe_java()
  try
    text = char(javaMethod('getProperty', 'java.lang.System', 'java.version'));
  catch
    text = ['none. ', java_remedy()];
    if in_octave() && ~ispc()
      text = 'none, which only NAGLIKE_TRANSPORT=java would need';
    end
  end
end

function text = check_path()
  text = 'no other toolbox hides the routines';
  for name = {'e04uc', 'e04uf', 'e04us', 'e04wb', 'e04wd'}
    if ~strcmp(fileparts(which(name{1})), fileparts(which('naglike_doctor')))
      error('naglike:hidden', '%s is %s. Call addpath again to put naglike first.', ...
            name{1}, which(name{1}));
    end
  end
end

function text = describe_server()
  outputs = call('versions', {});
  text = outputs{1};
end

function text = check_text()
% A routine's refusal quotes the name that it was given.
  text = 'letters outside ASCII survive';
  name = native2unicode(uint8([197, 129, 117, 107, 97, 115, 122]), 'UTF-8');
  try
    e04wb(name);
  catch failure
    if isempty(strfind(failure.message, name)) %#ok<STREMP>
      rethrow(failure);
    end
    return
  end
  error('naglike:noError', 'e04wb did not refuse a name that it cannot know.');
end

% The problem is to find the point of the unit disc that is nearest to (3, 4).

function [mode, objf, objgrd, user] = objfun(mode, ~, x, ~, ~, user)
  objf = sum((x - [3; 4]) .^ 2);
  objgrd = 2 * (x - [3; 4]);
end

function [mode, c, cjac, user] = confun(mode, ~, ~, ~, ~, x, ~, ~, user)
  c = x' * x;
  cjac = 2 * x';
end

function [bl, bu, istate, cjac, clamda, r, x] = disc()
  [bl, bu] = deal([-9; -9; -9], [9; 9; 1]);
  [istate, cjac, clamda, r, x] = deal(zeros(3, 1, 'int64'), [0, 0], zeros(3, 1), zeros(2), [0; 0]);
end

function text = solve_with_callbacks()
  [bl, bu, istate, cjac, clamda, r, x] = disc();
  [~, lwsav, iwsav, rwsav] = e04wb('e04uc');
  [~, ~, ~, ~, ~, ~, ~, ~, x] = e04uc([], bl, bu, @confun, @objfun, istate, cjac, clamda, r, x, ...
                                      lwsav, iwsav, rwsav);
  text = judge(x);
end

function text = solve_by_reverse_communication()
  [bl, bu, istate, cjac, clamda, r, x] = disc();
  [cwsav, lwsav, iwsav, rwsav] = e04wb('e04uf');
  [irevcm, iter, c, objf, objgrd] = deal(int64(0), int64(0), 0, 0, [0; 0]);
  [iwork, work] = deal(zeros(8, 1, 'int64'), zeros(100, 1));
  for request = 1:1000
    [irevcm, iter, istate, c, cjac, clamda, objf, objgrd, r, x, ~, iwork, work, cwsav, lwsav, ...
     iwsav, rwsav] = e04uf(irevcm, int64(0), [], bl, bu, iter, istate, c, cjac, clamda, objf, ...
                           objgrd, r, x, iwork, work, cwsav, lwsav, iwsav, rwsav);
    if irevcm == 0
      break
    elseif irevcm <= 3
      [~, objf, objgrd] = objfun(2, 2, x, objgrd, 0, []);
    else
      [~, c, cjac] = confun(2, 1, 2, 1, 1, x, cjac, 0, []);
    end
  end
  text = judge(x);
end

function text = judge(x)
  text = sprintf('x = %.6f %.6f', x);
  if ~(norm(x - [0.6; 0.8]) < 1e-5)
    error('naglike:wrongAnswer', '%s, but should be 0.6 0.8.', text);
  end
end
