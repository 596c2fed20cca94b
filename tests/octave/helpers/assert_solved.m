function assert_solved(p)
% Compare with the published solution of hs71, or solve it first if given nothing.
  if nargin == 0
    p = with_e04uc(hs71('e04uc'));
  end
  assert(p.ifail, int64(0));
  assert(p.objf, 17.0140173, 1e-7);
  assert(p.x(:), [1; 4.74300; 3.82115; 1.37941], 1e-5);
end
