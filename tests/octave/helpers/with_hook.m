function p = with_hook(hook, varargin)
% Solve hs71 with e04uc and any options, calling hook(nstate) at each call of objfun.
  p = hs71('e04uc', varargin{:});
  p.objfun = @(varargin) hooked(hook, varargin{:});
  p = with_e04uc(p);
end

function [mode, objf, objgrd, user] = hooked(hook, mode, n, x, objgrd, nstate, user)
  hook(nstate);
  [mode, objf, objgrd, user] = hs71_objfun(mode, n, x, objgrd, nstate, user);
end
